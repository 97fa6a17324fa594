/** Picks the denoiser, and runs Open Image Denoise where it is installed. */
@NullMarked
package org.niftrace.engine.internal.denoise;

import org.jspecify.annotations.NullMarked;
