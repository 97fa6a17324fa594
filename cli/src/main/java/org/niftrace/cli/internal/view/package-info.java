/** The viewer: a render loop, and a server for its page. */
@NullMarked
package org.niftrace.cli.internal.view;

import org.jspecify.annotations.NullMarked;
