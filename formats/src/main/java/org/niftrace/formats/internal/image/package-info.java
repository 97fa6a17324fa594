/** Reads and writes image files. */
@NullMarked
package org.niftrace.formats.internal.image;

import org.jspecify.annotations.NullMarked;
