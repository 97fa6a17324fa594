/** Computes the physical sky. */
@NullMarked
package org.niftrace.core.internal.sky;

import org.jspecify.annotations.NullMarked;
