package org.niftrace.raster.internal.gl;

import static org.lwjgl.opengl.GL33C.GL_COLOR;
import static org.lwjgl.opengl.GL33C.GL_COLOR_ATTACHMENT0;
import static org.lwjgl.opengl.GL33C.GL_DEPTH;
import static org.lwjgl.opengl.GL33C.GL_DEPTH_ATTACHMENT;
import static org.lwjgl.opengl.GL33C.GL_DEPTH_COMPONENT;
import static org.lwjgl.opengl.GL33C.GL_DEPTH_COMPONENT32F;
import static org.lwjgl.opengl.GL33C.GL_DEPTH_TEST;
import static org.lwjgl.opengl.GL33C.GL_FLOAT;
import static org.lwjgl.opengl.GL33C.GL_FRAMEBUFFER;
import static org.lwjgl.opengl.GL33C.GL_FRAMEBUFFER_COMPLETE;
import static org.lwjgl.opengl.GL33C.GL_GREATER;
import static org.lwjgl.opengl.GL33C.GL_INT;
import static org.lwjgl.opengl.GL33C.GL_MAX_RENDERBUFFER_SIZE;
import static org.lwjgl.opengl.GL33C.GL_MAX_TEXTURE_SIZE;
import static org.lwjgl.opengl.GL33C.GL_MAX_VIEWPORT_DIMS;
import static org.lwjgl.opengl.GL33C.GL_NEAREST;
import static org.lwjgl.opengl.GL33C.GL_RENDERBUFFER;
import static org.lwjgl.opengl.GL33C.GL_RGBA32I;
import static org.lwjgl.opengl.GL33C.GL_RGBA_INTEGER;
import static org.lwjgl.opengl.GL33C.GL_SCISSOR_TEST;
import static org.lwjgl.opengl.GL33C.GL_TEXTURE_2D;
import static org.lwjgl.opengl.GL33C.GL_TEXTURE_MAG_FILTER;
import static org.lwjgl.opengl.GL33C.GL_TEXTURE_MIN_FILTER;
import static org.lwjgl.opengl.GL33C.glBindFramebuffer;
import static org.lwjgl.opengl.GL33C.glBindRenderbuffer;
import static org.lwjgl.opengl.GL33C.glBindTexture;
import static org.lwjgl.opengl.GL33C.glCheckFramebufferStatus;
import static org.lwjgl.opengl.GL33C.glClearBufferfv;
import static org.lwjgl.opengl.GL33C.glClearBufferiv;
import static org.lwjgl.opengl.GL33C.glDepthFunc;
import static org.lwjgl.opengl.GL33C.glEnable;
import static org.lwjgl.opengl.GL33C.glFramebufferRenderbuffer;
import static org.lwjgl.opengl.GL33C.glFramebufferTexture2D;
import static org.lwjgl.opengl.GL33C.glGenFramebuffers;
import static org.lwjgl.opengl.GL33C.glGenRenderbuffers;
import static org.lwjgl.opengl.GL33C.glGenTextures;
import static org.lwjgl.opengl.GL33C.glGetInteger;
import static org.lwjgl.opengl.GL33C.glGetIntegerv;
import static org.lwjgl.opengl.GL33C.glReadPixels;
import static org.lwjgl.opengl.GL33C.glRenderbufferStorage;
import static org.lwjgl.opengl.GL33C.glScissor;
import static org.lwjgl.opengl.GL33C.glTexImage2D;
import static org.lwjgl.opengl.GL33C.glTexParameteri;
import static org.lwjgl.opengl.GL33C.glViewport;

import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import org.lwjgl.BufferUtils;
import org.niftrace.core.DeviceException;
import org.niftrace.core.internal.frame.GBuffer;
import org.niftrace.core.internal.frame.Region;

/** The framebuffer: for each sample of a tile its depth, and a texel of instance, triangle and the bits of u and v. */
final class GlTarget {
    /**
     * The depth buffer holds this over the depth, which is below 1 for any scene. Unlike the depth, that is linear across
     * a triangle's picture, so the GPU can bound it before it runs the fragment shader.
     */
    static final float DEPTH_SCALE = 0x1p-64f;

    private static final int TEXEL_WORDS = 4;

    /** Samples are read back this many at a time. */
    private static final int BAND = 1 << 18;

    final int side;
    final int texture = glGenTextures();
    private final IntBuffer texels = BufferUtils.createIntBuffer(BAND * TEXEL_WORDS);
    private final FloatBuffer depths = BufferUtils.createFloatBuffer(BAND);

    GlTarget(int maxSide) {
        int[] viewport = new int[2];
        glGetIntegerv(GL_MAX_VIEWPORT_DIMS, viewport);
        int maxImage = Math.min(glGetInteger(GL_MAX_TEXTURE_SIZE), glGetInteger(GL_MAX_RENDERBUFFER_SIZE));
        int maxViewport = Math.min(viewport[0], viewport[1]);
        side = Math.min(maxSide, Math.min(maxImage, maxViewport));
        glBindTexture(GL_TEXTURE_2D, texture);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA32I, side, side, 0, GL_RGBA_INTEGER, GL_INT, 0L);
        // Otherwise the texture is incomplete, and cannot be shared.
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
        glBindTexture(GL_TEXTURE_2D, 0);
        int depth = glGenRenderbuffers();
        glBindRenderbuffer(GL_RENDERBUFFER, depth);
        glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH_COMPONENT32F, side, side);
        glBindFramebuffer(GL_FRAMEBUFFER, glGenFramebuffers());
        glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, depth);
        if (glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE) {
            throw new DeviceException("OpenGL cannot make the G-buffer");
        }
        glEnable(GL_DEPTH_TEST);
        glDepthFunc(GL_GREATER);
        glEnable(GL_SCISSOR_TEST);
    }

    /** A depth as the depth buffer holds it. */
    static float stored(float depth) {
        return DEPTH_SCALE / Math.max(depth, DEPTH_SCALE);
    }

    /** Starts a tile, whose first sample is texel (0, 0). */
    void clear(Region tile) {
        glViewport(0, 0, tile.width(), tile.height());
        glScissor(0, 0, tile.width(), tile.height());
        glClearBufferiv(GL_COLOR, 0, new int[] {GBuffer.NOTHING, 0, 0, 0});
        glClearBufferfv(GL_DEPTH, 0, new float[] {0});
    }

    void read(Region tile, GBuffer buffer) {
        for (Region band : tile.tiles(tile.width(), BAND / tile.width())) {
            glReadPixels(0, band.top() - tile.top(), band.width(), band.height(), GL_RGBA_INTEGER, GL_INT, texels);
            glReadPixels(0, band.top() - tile.top(), band.width(), band.height(), GL_DEPTH_COMPONENT, GL_FLOAT, depths);
            for (int row = 0; row < band.height(); row++) {
                copyRow(row * band.width(), band.width(), buffer, buffer.index(band.left(), band.top() + row));
            }
        }
    }

    private void copyRow(int firstTexel, int count, GBuffer buffer, int firstSample) {
        for (int column = 0; column < count; column++) {
            int word = (firstTexel + column) * TEXEL_WORDS;
            int sample = firstSample + column;
            buffer.instance[sample] = texels.get(word);
            buffer.triangle[sample] = texels.get(word + 1);
            buffer.u[sample] = Float.intBitsToFloat(texels.get(word + 2));
            buffer.v[sample] = Float.intBitsToFloat(texels.get(word + 3));
            buffer.depth[sample] = DEPTH_SCALE / depths.get(firstTexel + column);
        }
    }
}
