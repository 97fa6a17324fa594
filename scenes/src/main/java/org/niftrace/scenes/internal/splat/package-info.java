/** Reads and writes files of Gaussian splats. */
@NullMarked
package org.niftrace.scenes.internal.splat;

import org.jspecify.annotations.NullMarked;
