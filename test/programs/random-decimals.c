// Prints random doubles in random formats, and reads each text back.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(void) {
    srand48(1);
    for (int trial = 0; trial < 2000; trial++) {
        unsigned long long bits = 0;
        for (int half = 0; half < 2; half++) bits = bits << 32 | (unsigned)mrand48();
        double value;
        memcpy(&value, &bits, sizeof value);
        // Short binary fractions make ties.
        if (trial % 2 || value != value) value = mrand48() % 100000 / 64.;
        char format[20], text[500];
        int flag = "-+ 0#"[lrand48() % 5], width = lrand48() % 30 + 1, precision = lrand48() % (trial % 3 ? 8 : 40);
        sprintf(format, "%%%c%d.%d%c", flag, width, precision, "feEgGa"[trial % 12 / 2]);
        sprintf(text, format, value);
        float scanned = 0;
        sscanf(text, "%f", &scanned);
        printf("%s [%s] %a %a\n", format, text, atof(text), scanned);
    }
}
