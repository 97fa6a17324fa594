/** Turns files into scenes. */
@NullMarked
package org.niftrace.scenes.internal;

import org.jspecify.annotations.NullMarked;
