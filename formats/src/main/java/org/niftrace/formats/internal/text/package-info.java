/** Streams a file's bytes, and turns them into lines, names, numbers and paths in the same way for every format. */
@NullMarked
package org.niftrace.formats.internal.text;

import org.jspecify.annotations.NullMarked;
