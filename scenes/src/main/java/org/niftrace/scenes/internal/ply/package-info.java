/** Reads Stanford PLY meshes. */
@NullMarked
package org.niftrace.scenes.internal.ply;

import org.jspecify.annotations.NullMarked;
