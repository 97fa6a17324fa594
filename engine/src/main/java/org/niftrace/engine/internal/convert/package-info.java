/** Converts scenes into folders that hold all they need. */
@NullMarked
package org.niftrace.engine.internal.convert;

import org.jspecify.annotations.NullMarked;
