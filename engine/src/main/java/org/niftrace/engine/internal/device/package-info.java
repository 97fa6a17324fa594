/** Picks the back end. */
@NullMarked
package org.niftrace.engine.internal.device;

import org.jspecify.annotations.NullMarked;
