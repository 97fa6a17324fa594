/** Reads and writes the project's own JSON scene files. */
@NullMarked
package org.niftrace.scenes.internal.scenefile;

import org.jspecify.annotations.NullMarked;
