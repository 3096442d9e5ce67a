"""The few texels that the captures need from pictures that follow no formula.

They are values from the resources of nxdk_pgraph_tests (MIT, Erik Abair and contributors). The rest of each picture
is left as zero.
"""
from texels import quoted

# A normal map of water, and a picture of stripes. Both are 128x128 A8R8G8B8.
WATER = quoted("""
    0,0=8291fd,7b97fd 62,0=7ba1f8,72a0f9 0,1=8583fc,8493fc 93,1=7a8bfe,697ff6
    15,15=767ffe,807ffe,7f7ffe,8384fe,8283fe,8286fd,8386fe,8381fd,887bfd,7c78fd,8a7afd,8580fd,8f79fb,9569f7
    29,15=7e63f9,8770fb,9173fb
    15,16=7d83fe,7f85fe,8589fd,7d85fe,8380fe,8580fe,8483fe,7f84fe,8187fd,8382fe,847afd,8679fd,8e7afd,8879fb
    29,16=8779fb,927efb,8879fc,806bfb
""")
STRIPES = quoted("""
    14,14=04dbfe,06f1fd,04dbfe,03c1fe,0079ff,0079ff,0079ff,0079ff,0079ff,03c1fe,04dbfe,06f1fd,04dbfe,03c1fe
    28,14=0079ff,0079ff,0079ff,0079ff,0079ff
    14,15=06f1fd,04dbfe,03c1fe,0079ff,0079ff,0079ff,0079ff,0079ff,03c1fe,04dbfe,06f1fd,04dbfe,03c1fe,0079ff
    28,15=0079ff,0079ff,0079ff,0079ff,03c1fe
    14,16=04dbfe,03c1fe,0079ff,0079ff,0079ff,0079ff,0079ff,03c1fe,04dbfe,06f1fd,04dbfe,03c1fe,0079ff,0079ff
    28,16=0079ff,0079ff,0079ff,03c1fe,04dbfe
""")

# A cube's normals, unwrapped into 256x256 A8B8G8R8.
NORMALS = quoted("""
    121,32=3130be 122,33=3330c0 123,34=3530c3 124,35=3830c5 125,36=3a30c8 126,37=3d30ca 127,38=3f30cd 184,96=4230ce
    198,96=3031bd,2f30bb 182,97=4531d1,4331d0 200,97=2d31ba,2d30b8 181,98=4631d3,4432d2 202,98=2b31b7
    179,99=4a32d5,4832d5 203,99=2932b5,2831b3 178,100=4b33d7,4934d6 205,100=2633b1 177,101=4d34d9,4b35d8
    206,101=2434b0 176,102=4f35db 207,102=2235ae 208,103=2036ac 209,104=1e38aa,1e37a7 211,105=1c39a5
    212,106=193ba2,193a9f 214,107=173c9d 215,108=153e9a 216,109=134097,124094 120,116=e05cc9 195,131=2089d3
    119,168=c0d8c0
""")

# A few neighbouring blocks of each compressed picture, by the frame and the number of the first.
DXT_BLOCKS = {
    ("DXT1_plasma_dxt1", 0): "8f7e665e2d2d8b0a af9e916e0a0ebb75 b9be948e2f25b5f5 7fb656a52a2e2fad",
    ("MIPDXT1_plasma_dxt1", 84): "329af55d55d5b728 8fa2b66555bb55bb f47c1575aaaaaaaa",
    ("MIPDXT1_64x256_bands_dxt1", 170): "23f8e0fb20004228",
    ("DXT3_plasma_alpha_dxt3", 0): "9999aa99abaabbbbf4625423d5edae0a 88889999aa99aaa9ea73335bf5b5352f",
    ("DXT5_plasma_alpha_dxt5", 3): "95846fd3d19308a9ade36ca395953d0b",
    ("DXT5_plasma_alpha_dxt5", 28): "ccab502f355b33360ed374aa7ede7c78 a0b782247152b93512a3f579fa786a6a",
}
