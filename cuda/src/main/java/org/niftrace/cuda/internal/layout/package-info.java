/**
 * The data that the kernels read and write. The build generates a C++ struct from each record in a class named
 * {@code *Structs}, into {@code shared/*Structs.cuh}. An absent or empty array is a null pointer.
 */
@NullMarked
package org.niftrace.cuda.internal.layout;

import org.jspecify.annotations.NullMarked;
