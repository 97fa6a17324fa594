/** The command line, for programs that start it themselves. */
@NullMarked
package org.niftrace.cli;

import org.jspecify.annotations.NullMarked;
