/** Reads STL, FBX and COLLADA with Assimp, in a process of its own that translates them to GLB. */
@NullMarked
package org.niftrace.formats.internal.assimp;

import org.jspecify.annotations.NullMarked;
