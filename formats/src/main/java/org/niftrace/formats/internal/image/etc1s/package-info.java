/** Decodes ETC1S textures with BasisLZ supercompression. libktx does too, but crashes on damaged ones. */
@NullMarked
package org.niftrace.formats.internal.image.etc1s;

import org.jspecify.annotations.NullMarked;
