/** Reads Stanford PLY meshes. */
@NullMarked
package org.niftrace.formats.internal.ply;

import org.jspecify.annotations.NullMarked;
