/** What every long or fallible call shares: its listener and its error. */
@NullMarked
package org.niftrace.core;

import org.jspecify.annotations.NullMarked;
