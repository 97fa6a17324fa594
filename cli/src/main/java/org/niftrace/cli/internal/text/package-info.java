/** Text that both the commands and the viewer write. */
@NullMarked
package org.niftrace.cli.internal.text;

import org.jspecify.annotations.NullMarked;
