#version 330 core

// The rows of the matrix from object space to the tile: x and y from -w to w, the depth, and w.
layout(location = 0) in mat4 instanceRows;
// The instance's id, its first material (-1 if it is opaque), and its random seed.
layout(location = 4) in ivec4 instanceAttributes;

uniform samplerBuffer positions;
uniform float depthScale;

// Interpolated depths come from snapped corners, so they are moved this much nearer to stay in front of the exact ones.
const float NEARER = 1.0 + 1.0 / 64.0;

flat out mat4 rows;
flat out ivec4 instanceData;

void main() {
    vec4 projected = vec4(texelFetch(positions, gl_VertexID).xyz, 1.0) * instanceRows;
    // Each fragment finds its own depth. Nothing in front of the camera is clipped, however near or far.
#ifdef EARLY_DEPTH
    // In perspective, w is the depth, so z / w is a bound on what the fragment writes, and the GPU can test that first.
    bool isOrthographic = instanceRows[3].xyz == vec3(0.0);
    float z = isOrthographic ? projected.w : NEARER * depthScale;
#else
    float z = 0.0;
#endif
    gl_Position = vec4(projected.xy, z, projected.w);
    rows = instanceRows;
    instanceData = instanceAttributes;
}
