// Sharing with OpenGL. Mapping a texture copies it out of the OpenGL context that is current.
#pragma once

#include <cstddef>

namespace standin {

// Faults unless the texture is still mapped, and has the texel.
void readSurface(unsigned long long surface, int byteInRow, int row, void* texel, size_t bytes);

} // namespace standin
