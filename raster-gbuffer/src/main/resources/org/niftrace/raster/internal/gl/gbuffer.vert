#version 330 core

// The rows of the matrix from object space to the tile: x and y from -w to w, the depth, and w.
layout(location = 0) in mat4 instanceRows;
// The instance's id, its first material (-1 if it is opaque), and its random seed.
layout(location = 4) in ivec4 instanceAttributes;

uniform samplerBuffer positions;

flat out mat4 rows;
flat out ivec4 instanceData;

void main() {
    vec4 projected = vec4(texelFetch(positions, gl_VertexID).xyz, 1.0) * instanceRows;
    // With z = 0 nothing in front of the camera is clipped, however near or far. Each fragment finds its own depth.
    gl_Position = vec4(projected.xy, 0.0, projected.w);
    rows = instanceRows;
    instanceData = instanceAttributes;
}
