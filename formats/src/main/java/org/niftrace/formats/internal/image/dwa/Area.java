package org.niftrace.formats.internal.image.dwa;

/** A rectangle of pixels, counted from the picture's top left corner. */
record Area(int left, int top, int width, int height) {}
