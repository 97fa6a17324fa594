/** The file formats of meshes and textures that stay on disk while they are rendered. */
@NullMarked
package org.niftrace.scenes.internal.paged;

import org.jspecify.annotations.NullMarked;
