/** The CUDA back end. Its kernels are in {@code src/main/cuda}, named like the Java classes that they mirror. */
@NullMarked
package org.niftrace.cuda.internal;

import org.jspecify.annotations.NullMarked;
