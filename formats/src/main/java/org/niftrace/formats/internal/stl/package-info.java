/** Reads STL meshes, binary or as text. */
@NullMarked
package org.niftrace.formats.internal.stl;

import org.jspecify.annotations.NullMarked;
