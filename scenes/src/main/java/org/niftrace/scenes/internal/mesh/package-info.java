/** Merges meshes, and keeps them in the project's own binary format. */
@NullMarked
package org.niftrace.scenes.internal.mesh;

import org.jspecify.annotations.NullMarked;
