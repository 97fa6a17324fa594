/** The camera and the light for scenes that bring none. */
@NullMarked
package org.niftrace.scenes.internal.staging;

import org.jspecify.annotations.NullMarked;
