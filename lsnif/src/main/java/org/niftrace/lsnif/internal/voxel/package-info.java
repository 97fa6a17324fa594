/** The coarse voxels around an object's surface, and the march of rays through them. */
@NullMarked
package org.niftrace.lsnif.internal.voxel;

import org.jspecify.annotations.NullMarked;
