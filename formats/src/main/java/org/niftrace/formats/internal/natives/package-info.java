/** What the readers that call native libraries share. */
@NullMarked
package org.niftrace.formats.internal.natives;

import org.jspecify.annotations.NullMarked;
