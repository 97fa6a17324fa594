/** Reads STL, FBX and COLLADA with Assimp, in a process of its own that translates them to GLB. */
@NullMarked
package org.niftrace.scenes.internal.assimp;

import org.jspecify.annotations.NullMarked;
