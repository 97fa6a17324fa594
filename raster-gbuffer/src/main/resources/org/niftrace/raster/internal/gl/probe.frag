#version 330 core

uniform float depth;

void main() {
    gl_FragDepth = depth;
}
