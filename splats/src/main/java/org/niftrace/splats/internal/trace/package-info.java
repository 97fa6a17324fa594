/** What rays meet in the place of splats: the Gaussians through a BVH, or a model that was trained on them. */
@NullMarked
package org.niftrace.splats.internal.trace;

import org.jspecify.annotations.NullMarked;
