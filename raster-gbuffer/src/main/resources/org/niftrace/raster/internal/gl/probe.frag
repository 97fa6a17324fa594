#version 330 core

// Only the depth test counts, and the depth range gives the depth.
void main() {}
