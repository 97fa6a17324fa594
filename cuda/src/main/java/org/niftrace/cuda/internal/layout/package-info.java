/**
 * What the kernels read and write. Each record here stands for the C++ struct of the same name, field for field. A
 * field that its original has no value for is a null pointer.
 */
@NullMarked
package org.niftrace.cuda.internal.layout;

import org.jspecify.annotations.NullMarked;
