/** Reads Wavefront OBJ meshes and their MTL materials. */
@NullMarked
package org.niftrace.formats.internal.obj;

import org.jspecify.annotations.NullMarked;
