/** The {@code niftrace} command: one class for each subcommand, all thin clients of the API. */
@NullMarked
package org.niftrace.cli.internal;

import org.jspecify.annotations.NullMarked;
