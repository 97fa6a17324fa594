/** The statistics behind image tests. */
@NullMarked
package org.niftrace.engine.internal.quality;

import org.jspecify.annotations.NullMarked;
