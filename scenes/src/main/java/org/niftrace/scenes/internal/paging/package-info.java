/** Turns giant meshes and their textures into paged files, out of core. */
@NullMarked
package org.niftrace.scenes.internal.paging;

import org.jspecify.annotations.NullMarked;
