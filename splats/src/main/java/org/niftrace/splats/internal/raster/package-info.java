/** The instanced, tile-based rasterizer of splats (NVGS; Zoomers and others 2025, section 3.3). */
@NullMarked
package org.niftrace.splats.internal.raster;

import org.jspecify.annotations.NullMarked;
