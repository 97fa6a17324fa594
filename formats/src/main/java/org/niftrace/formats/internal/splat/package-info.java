/** Reads and writes files of Gaussian splats. */
@NullMarked
package org.niftrace.formats.internal.splat;

import org.jspecify.annotations.NullMarked;
