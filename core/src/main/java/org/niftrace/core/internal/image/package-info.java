/** The limits of images, the sRGB curve, and the interface to the image file formats. */
@NullMarked
package org.niftrace.core.internal.image;

import org.jspecify.annotations.NullMarked;
