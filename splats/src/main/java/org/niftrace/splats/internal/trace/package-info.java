/** Ray tracing of splats: the Gaussians themselves through a BVH, or a neural model trained on them. */
@NullMarked
package org.niftrace.splats.internal.trace;

import org.jspecify.annotations.NullMarked;
