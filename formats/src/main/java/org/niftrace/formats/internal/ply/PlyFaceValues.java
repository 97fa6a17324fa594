package org.niftrace.formats.internal.ply;

import it.unimi.dsi.fastutil.floats.FloatArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/** Gathers what faces have besides their corners: a colour, and MeshLab's texture coordinates and texture number. */
final class PlyFaceValues {
    static final int NO_TEXTURE = -1;

    private static final String COORDINATES = "texcoord";
    private static final String TEXTURE_NUMBER = "texnumber";

    private final PlyElement element;
    private final PlyColors channels;
    private final int coordinateList;
    private final int numberProperty;

    /** The current face's single values, by property. */
    private final double[] row;

    private final FloatArrayList colors = new FloatArrayList();
    private final FloatArrayList coordinates = new FloatArrayList();
    private final IntArrayList textureNumbers = new IntArrayList();
    private int listLength;

    PlyFaceValues(PlyElement element) {
        this.element = element;
        channels = PlyColors.of(element);
        coordinateList = element.indexOf(true, COORDINATES);
        numberProperty = element.indexOf(false, TEXTURE_NUMBER);
        row = new double[element.properties().size()];
    }

    static boolean areIn(PlyElement element) {
        return PlyColors.of(element).exist()
                || element.indexOf(true, COORDINATES) >= 0
                || element.indexOf(false, TEXTURE_NUMBER) >= 0;
    }

    /** Reads one property of the current face. */
    void read(PlyRecords records, int index) {
        PlyProperty property = element.properties().get(index);
        if (index == coordinateList) {
            listLength = records.length(property);
            for (int value = 0; value < listLength; value++) {
                float coordinate = (float) records.next(property.type());
                // PLY's v runs upwards, and a texture's runs downwards.
                coordinates.add(value % 2 == 0 ? coordinate : 1 - coordinate);
            }
        } else if (property.isList()) {
            records.skip(property);
        } else {
            row[index] = records.next(property.type());
        }
    }

    /** A face with an empty list of coordinates has no texture. */
    void endFace(PlyRecords records, int corners) {
        boolean unmapped = hasCoordinates() && listLength == 0;
        if (unmapped) {
            coordinates.addElements(coordinates.size(), new float[2 * corners]);
        } else if (hasCoordinates() && listLength != 2 * corners) {
            throw records.error(records.place() + " has " + corners + " corners, but " + listLength
                    + " texture coordinates, where each corner needs two");
        }
        textureNumbers.add(unmapped ? NO_TEXTURE : hasNumbers() ? (int) row[numberProperty] : 0);
        if (channels.exist()) {
            colors.add((float) row[channels.red()]);
            colors.add((float) row[channels.green()]);
            colors.add((float) row[channels.blue()]);
            colors.add(channels.alpha() < 0 ? 1 : (float) row[channels.alpha()]);
        }
    }

    void clear() {
        colors.clear();
        coordinates.clear();
        textureNumbers.clear();
    }

    PlyColors channels() {
        return channels;
    }

    /** Four values a face as the file has them, or none. */
    float[] rawColors() {
        return colors.toFloatArray();
    }

    boolean hasCoordinates() {
        return coordinateList >= 0;
    }

    boolean hasNumbers() {
        return numberProperty >= 0;
    }

    /** The index of a face's texture among those of the header. It is unchecked, and negative for none. */
    int textureNumber(int face) {
        return textureNumbers.getInt(face);
    }

    /** Two values a corner, or none. */
    float[] cornerCoordinates() {
        return coordinates.toFloatArray();
    }

    /** Four linear values a face, or none. */
    float[] faceColors() {
        float[] decoded = rawColors();
        if (channels.exist()) {
            channels.decode(decoded);
        }
        return decoded;
    }
}
