/** Arithmetic on a block of paths at once, with a SIMD lane for each path. */
@NullMarked
package org.niftrace.wavefront.internal.lanes;

import org.jspecify.annotations.NullMarked;
