/** Reads Wavefront OBJ meshes and their MTL materials. */
@NullMarked
package org.niftrace.scenes.internal.obj;

import org.jspecify.annotations.NullMarked;
