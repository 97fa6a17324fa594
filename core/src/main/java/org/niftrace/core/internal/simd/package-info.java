/** The dense arithmetic of small networks, behind one interface with a vector and a scalar implementation. */
@NullMarked
package org.niftrace.core.internal.simd;

import org.jspecify.annotations.NullMarked;
