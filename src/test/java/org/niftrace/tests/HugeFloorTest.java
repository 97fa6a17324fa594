package org.niftrace.tests;

import org.niftrace.api.Backend;

class HugeFloorTest extends HugeFloorContract {
    HugeFloorTest() {
        super(Backend.CPU);
    }
}
