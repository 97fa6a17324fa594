/** Decodes the DWAA and DWAB compression of OpenEXR files, which tinyexr lacks. */
@NullMarked
package org.niftrace.formats.internal.image.dwa;

import org.jspecify.annotations.NullMarked;
