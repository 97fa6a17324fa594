#version 330 core

#ifdef EARLY_DEPTH
#extension GL_ARB_conservative_depth : require
// This promise keeps early depth tests on, which writing a depth would turn off.
layout(depth_less) out float gl_FragDepth;
#define AS_PROMISED(depth) min(depth, gl_FragCoord.z)
#else
#define AS_PROMISED(depth) (depth)
#endif

// The ordinals of Material.AlphaMode and Texture.Wrap.
const int OPAQUE = 0;
const int BLEND = 2;
const int REPEAT = 0;
const int CLAMP = 1;

const uint GOLDEN_RATIO = 0x9E3779B9u;

uniform samplerBuffer positions; // x, y, z and alpha
uniform samplerBuffer coordinates; // both sets
uniform isamplerBuffer corners;
uniform isamplerBuffer triangles; // the mesh's own number, and the material slot
uniform isamplerBuffer materials; // see AlphaTables
uniform usamplerBuffer alphas; // four to a word

uniform ivec4 tile; // left, top, width and height, in samples
uniform ivec2 samplesPerPixel;
uniform int firstSample;
uniform int firstTriangle;
uniform float depthScale;

flat in mat4 rows;
flat in ivec4 instanceData;

out ivec4 seen;

uint combine(uint key, int value) {
    uint bits = key + uint(value + 1) * GOLDEN_RATIO;
    bits = (bits ^ (bits >> 16)) * 0x7FEB352Du;
    bits = (bits ^ (bits >> 15)) * 0x846CA68Bu;
    return bits ^ (bits >> 16);
}

// Must match DrawnInstance.alphaThreshold.
float alphaThreshold(int triangle) {
    ivec2 place = tile.xy + ivec2(gl_FragCoord.xy);
    ivec2 pixel = place / samplesPerPixel;
    ivec2 within = place % samplesPerPixel;
    uint start = combine(combine(combine(uint(instanceData.z), triangle), pixel.x), pixel.y);
    uint bits = start + uint(firstSample + within.y * samplesPerPixel.x + within.x) * GOLDEN_RATIO;
    return float(bits >> 8) / 16777216.0;
}

int wrap(float index, int size, int mode) {
    if (mode != CLAMP) {
        float period = float(mode == REPEAT ? size : 2 * size);
        // Half a texel in, so that an inexact division cannot land on the wrong side of a whole number.
        index -= period * floor((index + 0.5) / period);
        index = min(index, float(2 * size - 1) - index);
    }
    return int(clamp(index, 0.0, float(size - 1)));
}

float alphaAt(vec2 texel, ivec4 bitmap, int firstAlpha) {
    int place = firstAlpha + wrap(texel.y, bitmap.y, bitmap.z >> 2) * bitmap.x + wrap(texel.x, bitmap.x, bitmap.z & 3);
    return float((texelFetch(alphas, place >> 2).x >> (8 * (place & 3))) & 0xFFu) / 255.0;
}

// Must match MaterialPoint.opacity.
float opacity(int material, vec4 bothSets, float vertexAlpha) {
    ivec4 kind = texelFetch(materials, 4 * material); // mode, whether vertices have alpha, set, first alpha
    ivec4 bitmap = texelFetch(materials, 4 * material + 1); // width, height, both wraps, whether smooth
    vec4 acrossAndAlpha = intBitsToFloat(texelFetch(materials, 4 * material + 2));
    vec4 downAndCutoff = intBitsToFloat(texelFetch(materials, 4 * material + 3));
    if (kind.x == OPAQUE) {
        return 1.0;
    }
    vec3 point = vec3(kind.z == 0 ? bothSets.xy : bothSets.zw, 1.0);
    vec2 place = vec2(dot(acrossAndAlpha.xyz, point), dot(downAndCutoff.xyz, point)) * vec2(bitmap.xy) - 0.5;
    vec2 first = floor(place);
    vec2 fraction = bitmap.w == 1 ? roundEven(256.0 * (place - first)) / 256.0 : floor(place - first + 0.5);
    vec2 left = vec2(alphaAt(first, bitmap, kind.w), alphaAt(first + vec2(0, 1), bitmap, kind.w));
    vec2 right = vec2(alphaAt(first + vec2(1, 0), bitmap, kind.w), alphaAt(first + vec2(1, 1), bitmap, kind.w));
    vec2 blended = left + fraction.x * (right - left);
    float alpha = acrossAndAlpha.w * (blended.x + fraction.y * (blended.y - blended.x));
    alpha *= kind.y == 1 ? clamp(vertexAlpha, 0.0, 1.0) : 1.0;
    return kind.x == BLEND ? alpha : float(alpha >= downAndCutoff.w);
}

// This sample's perspective-correct barycentric coordinates. OpenGL snaps vertices to a subpixel grid, so a covered
// sample may lie just outside the triangle, and is then moved onto the edge.
vec3 barycentrics(vec4 first, vec4 second, vec4 third) {
    vec2 here = 2.0 * gl_FragCoord.xy / vec2(tile.zw) - 1.0;
    vec3 w = vec3(first.w, second.w, third.w);
    float scale = 1.0 / max(abs(w.x), max(abs(w.y), abs(w.z)));
    vec3 x = (vec3(first.x, second.x, third.x) - here.x * w) * scale;
    vec3 y = (vec3(first.y, second.y, third.y) - here.y * w) * scale;
    vec3 areas = cross(x, y);
    areas = max(areas * sign(areas.x + areas.y + areas.z), 0.0);
    float total = areas.x + areas.y + areas.z;
    return total > 0.0 ? areas / total : vec3(1.0 / 3.0);
}

vec4 blend(vec4 first, vec4 second, vec4 third, vec3 weights) {
    return first + weights.y * (second - first) + weights.z * (third - first);
}

void main() {
    int place = firstTriangle + gl_PrimitiveID;
    ivec3 vertices;
    mat3x4 stored;
    mat3x4 projected;
    for (int corner = 0; corner < 3; corner++) {
        vertices[corner] = texelFetch(corners, 3 * place + corner).x;
        stored[corner] = texelFetch(positions, vertices[corner]);
        projected[corner] = vec4(stored[corner].xyz, 1.0) * rows;
    }
    vec3 weights = barycentrics(projected[0], projected[1], projected[2]);
    float depth = (projected * weights).z;
    ivec2 triangle = texelFetch(triangles, place).xy;
    if (!(depth > 0.0)) {
        discard;
    }
    if (instanceData.y >= 0) {
        vec4 bothSets = blend(
            texelFetch(coordinates, vertices.x),
            texelFetch(coordinates, vertices.y),
            texelFetch(coordinates, vertices.z),
            weights);
        float vertexAlpha = blend(stored[0], stored[1], stored[2], weights).w;
        if (alphaThreshold(triangle.x) >= opacity(instanceData.y + triangle.y, bothSets, vertexAlpha)) {
            discard;
        }
    }
    gl_FragDepth = AS_PROMISED(depthScale / depth);
    seen = ivec4(instanceData.x, triangle.x, floatBitsToInt(weights.yz));
}
