/** Visible sets by region, by adaptive sampling (Nirenstein and Blake 2004). */
@NullMarked
package org.niftrace.visibility.internal.baked;

import org.jspecify.annotations.NullMarked;
