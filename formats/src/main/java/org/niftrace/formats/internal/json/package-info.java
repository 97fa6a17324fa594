/** A small JSON tree whose values know their line and path, for error messages. */
@NullMarked
package org.niftrace.formats.internal.json;

import org.jspecify.annotations.NullMarked;
