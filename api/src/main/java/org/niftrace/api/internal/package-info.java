/** The work behind the entry points, and the files that the command line shares with them. */
@NullMarked
package org.niftrace.api.internal;

import org.jspecify.annotations.NullMarked;
