package org.niftrace.raster.internal.gl;

import static org.lwjgl.opengl.GL33C.GL_MAX_TEXTURE_BUFFER_SIZE;
import static org.lwjgl.opengl.GL33C.GL_R32I;
import static org.lwjgl.opengl.GL33C.GL_R32UI;
import static org.lwjgl.opengl.GL33C.GL_RG32I;
import static org.lwjgl.opengl.GL33C.GL_RGBA32F;
import static org.lwjgl.opengl.GL33C.GL_RGBA32I;
import static org.lwjgl.opengl.GL33C.GL_STATIC_DRAW;
import static org.lwjgl.opengl.GL33C.GL_TEXTURE0;
import static org.lwjgl.opengl.GL33C.GL_TEXTURE_BUFFER;
import static org.lwjgl.opengl.GL33C.glActiveTexture;
import static org.lwjgl.opengl.GL33C.glBindBuffer;
import static org.lwjgl.opengl.GL33C.glBindTexture;
import static org.lwjgl.opengl.GL33C.glBufferData;
import static org.lwjgl.opengl.GL33C.glBufferSubData;
import static org.lwjgl.opengl.GL33C.glGenBuffers;
import static org.lwjgl.opengl.GL33C.glGenTextures;
import static org.lwjgl.opengl.GL33C.glGetInteger;
import static org.lwjgl.opengl.GL33C.glTexBuffer;

import java.util.Arrays;
import java.util.Locale;
import java.util.function.IntUnaryOperator;
import org.niftrace.core.DeviceException;

/** A buffer texture: an array of 32-bit words that the shaders index. */
record GlTable(Unit unit, int buffer, int texture) {
    /** The shaders' sampler uniforms, in upper case. The ordinal is the texture unit. */
    enum Unit {
        POSITIONS(GL_RGBA32F, 4),
        COORDINATES(GL_RGBA32F, 4),
        CORNERS(GL_R32I, 1),
        TRIANGLES(GL_RG32I, 2),
        MATERIALS(GL_RGBA32I, 4),
        ALPHAS(GL_R32UI, 1);

        private final int format;
        private final int words;

        Unit(int format, int words) {
            this.format = format;
            this.words = words;
        }

        @SuppressWarnings("EnumOrdinal") // Any distinct numbers will do.
        int number() {
            return ordinal();
        }
    }

    /** Words are sent this many at a time, so that a huge mesh is never on the heap. */
    private static final int CHUNK = 1 << 16;

    /** Uploads and binds a table. {@code wordAt} is indexed by word; the unit tells the words per entry. */
    static GlTable of(Unit unit, long entries, IntUnaryOperator wordAt) {
        int limit = Math.min(glGetInteger(GL_MAX_TEXTURE_BUFFER_SIZE), Integer.MAX_VALUE / unit.words - CHUNK);
        if (entries > limit) {
            throw new DeviceException("the scene needs a table of " + entries + " "
                    + unit.name().toLowerCase(Locale.ROOT) + ", and OpenGL allows " + limit + " here");
        }
        int words = (int) entries * unit.words;
        GlTable table = new GlTable(unit, glGenBuffers(), glGenTextures());
        glBindBuffer(GL_TEXTURE_BUFFER, table.buffer);
        glBufferData(GL_TEXTURE_BUFFER, (long) Math.max(words, unit.words) * Integer.BYTES, GL_STATIC_DRAW);
        for (int first = 0; first < words; first += CHUNK) {
            int start = first;
            int[] chunk = new int[Math.min(CHUNK, words - first)];
            Arrays.setAll(chunk, place -> wordAt.applyAsInt(start + place));
            glBufferSubData(GL_TEXTURE_BUFFER, (long) first * Integer.BYTES, chunk);
        }
        table.bind();
        glTexBuffer(GL_TEXTURE_BUFFER, unit.format, table.buffer);
        return table;
    }

    void bind() {
        glActiveTexture(GL_TEXTURE0 + unit.number());
        glBindTexture(GL_TEXTURE_BUFFER, texture);
    }
}
