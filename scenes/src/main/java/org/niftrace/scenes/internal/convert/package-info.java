/** Writes a converted scene's folder without ever harming a file of the user's. */
@NullMarked
package org.niftrace.scenes.internal.convert;

import org.jspecify.annotations.NullMarked;
