/** What a few pilot paths tell of where light comes from, and the sampling that uses it. */
@NullMarked
package org.niftrace.wavefront.internal.guiding;

import org.jspecify.annotations.NullMarked;
