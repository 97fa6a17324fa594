/** Occlusion culling over instances, clusters and tiles. */
@NullMarked
package org.niftrace.visibility.internal.occlusion;

import org.jspecify.annotations.NullMarked;
