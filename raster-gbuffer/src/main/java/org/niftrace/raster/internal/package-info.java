/** Camera visibility: draws triangles into G-buffers. */
@NullMarked
package org.niftrace.raster.internal;

import org.jspecify.annotations.NullMarked;
