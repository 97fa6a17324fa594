/** Chooses the reader for a file of geometry. */
@NullMarked
package org.niftrace.scenes.internal.asset;

import org.jspecify.annotations.NullMarked;
