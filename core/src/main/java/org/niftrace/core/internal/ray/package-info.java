/** Rays, hits and transforms, laid out so that tracing allocates nothing. */
@NullMarked
package org.niftrace.core.internal.ray;

import org.jspecify.annotations.NullMarked;
