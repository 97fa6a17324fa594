/** Reads and writes NumPy's arrays. */
@NullMarked
package org.niftrace.formats.internal.npy;

import org.jspecify.annotations.NullMarked;
