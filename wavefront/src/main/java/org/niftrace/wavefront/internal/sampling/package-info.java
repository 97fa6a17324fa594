/** Random numbers, and drawing from tabulated distributions. */
@NullMarked
package org.niftrace.wavefront.internal.sampling;

import org.jspecify.annotations.NullMarked;
