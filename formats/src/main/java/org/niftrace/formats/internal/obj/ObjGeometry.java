package org.niftrace.formats.internal.obj;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.niftrace.core.BadInputException;
import org.niftrace.formats.internal.text.LineScanner;

/** Parses the statements of an OBJ file that describe its shape. */
final class ObjGeometry {
    private final Path file;
    private final LineScanner lines;
    private final ObjSink sink;
    private final ObjList positions = new ObjList("vertex");
    private final ObjList textureCoordinates = new ObjList("texture coordinate");
    private final ObjList normals = new ObjList("normal");
    private int smoothingGroup = ObjSink.FLAT;
    private boolean hasFaces;

    ObjGeometry(Path file, LineScanner lines, ObjSink sink) {
        this.file = file;
        this.lines = lines;
        this.sink = sink;
    }

    /** After x, y and z may come a weight, which only curves use, or a colour. */
    void readPosition() {
        positions.add(lines);
        sink.addPosition(lines.number(), lines.number(), lines.number());
        double weightOrRed = lines.hasWord() ? lines.number() : 1;
        if (lines.hasWord()) {
            sink.setColor(weightOrRed, lines.number(), lines.number());
        }
    }

    void readTextureCoordinate() {
        textureCoordinates.add(lines);
        // OBJ's v runs upwards, and a texture's runs downwards.
        sink.addCoordinates(lines.number(), 1 - (lines.hasWord() ? lines.number() : 0));
    }

    void readNormal() {
        normals.add(lines);
        sink.addNormal(lines.number(), lines.number(), lines.number());
    }

    void readSmoothingGroup() {
        if (!lines.hasWord() || lines.takeKeyword("off") || lines.takeKeyword("null")) {
            smoothingGroup = ObjSink.FLAT;
        } else {
            // Groups are only compared, so one that fills 32 bits may wrap around.
            smoothingGroup = lines.takeKeyword("on") ? 1 : (int) (long) lines.number();
        }
    }

    void readFace(int materialSlot) {
        int corners = 0;
        int firstParts = 0;
        int lastParts = 0;
        while (lines.hasWord()) {
            lastParts = readCorner();
            firstParts = corners++ == 0 ? lastParts : firstParts;
        }
        if (lines.isUnterminated() && (corners < 3 || firstParts != lastParts)) {
            throw lines.error("the file is cut off in a face");
        }
        sink.endFace(materialSlot, smoothingGroup);
        hasFaces = true;
    }

    /** Checks what only the whole file can show. */
    void finish() {
        if (!hasFaces) {
            throw new BadInputException(file, "the file has no faces");
        }
        Stream.of(positions, textureCoordinates, normals).forEach(list -> list.finish(file));
    }

    /** One of {@code v}, {@code v/vt}, {@code v//vn} and {@code v/vt/vn}. Returns a number that tells which. */
    private int readCorner() {
        int position = positions.readReference(lines);
        int coordinate = ObjList.NONE;
        int normal = ObjList.NONE;
        if (lines.take('/')) {
            boolean secondSlash = lines.take('/');
            if (!secondSlash && lines.isInWord()) {
                coordinate = textureCoordinates.readReference(lines);
                secondSlash = lines.take('/');
            }
            if (secondSlash && lines.isInWord()) {
                normal = normals.readReference(lines);
            }
        }
        if (lines.isInWord()) {
            throw lines.expected("the end of a face's corner");
        }
        sink.addCorner(position, coordinate, normal);
        return (coordinate == ObjList.NONE ? 0 : 1) + (normal == ObjList.NONE ? 0 : 2);
    }
}
