/** The sparse grid of signed distances that tells whether and where a ray meets a surface model. */
@NullMarked
package org.niftrace.lsnif.internal.distance;

import org.jspecify.annotations.NullMarked;
