/** Holds a mesh on disk while it is read, so that its size is not bound by the heap. */
@NullMarked
package org.niftrace.formats.internal.spill;

import org.jspecify.annotations.NullMarked;
