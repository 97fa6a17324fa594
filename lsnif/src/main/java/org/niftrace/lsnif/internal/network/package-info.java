/** The shape of a model, its sparse hash grid and its multilayer perceptron. */
@NullMarked
package org.niftrace.lsnif.internal.network;

import org.jspecify.annotations.NullMarked;
