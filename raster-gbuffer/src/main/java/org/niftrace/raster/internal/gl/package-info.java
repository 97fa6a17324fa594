/** The OpenGL rasterizer. It needs version 3.3, and no display. */
@NullMarked
package org.niftrace.raster.internal.gl;

import org.jspecify.annotations.NullMarked;
