/** Reads glTF 2.0 and GLB files. */
@NullMarked
package org.niftrace.formats.internal.gltf;

import org.jspecify.annotations.NullMarked;
