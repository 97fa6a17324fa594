/** Baked from-region potentially visible sets, by adaptive sampling (Nirenstein and Blake 2004). */
@NullMarked
package org.niftrace.visibility.internal.baked;

import org.jspecify.annotations.NullMarked;
